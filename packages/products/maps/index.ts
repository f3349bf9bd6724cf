import { cloudAmounts } from './cloud-amounts.ts';
import { mesoscaleArchive } from './mesoscale.ts';
import { mosaic } from './mosaic.ts';
import type { MapProduct } from './product.ts';
import { seaTemperature } from './sea-temperature.ts';

export * from './exports.ts';
export { COMPOSITES } from './gridder.ts';
export type { MapProduct, MapRequest } from './product.ts';

export const MAP_PRODUCTS: Readonly<Record<string, MapProduct>> = {
  mosaic,
  'sea-surface-temperature': seaTemperature,
  'cloud-amounts': cloudAmounts,
  'mesoscale-archive': mesoscaleArchive,
};
