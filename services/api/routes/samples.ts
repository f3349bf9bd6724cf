import { Type } from 'typebox';
import { searchSamples } from '../../../packages/store/index.ts';
import type { App, Context } from '../context.ts';
import {
  checkFilters,
  filterParameters,
  pageOf,
  pageParameters,
  readCursor,
  timeParameters,
  timeSpan,
} from '../parameters.ts';
import * as schemas from '../schemas.ts';

export function sampleRoutes(app: App, { database }: Context): void {
  app.get(
    '/samples',
    {
      schema: {
        tags: ['Swaths'],
        summary: 'Everything measured near a place, in time order',
        querystring: Type.Object({
          lat: Type.Number({ minimum: -90, maximum: 90 }),
          lon: Type.Number({ minimum: -180, maximum: 180 }),
          radius: Type.Number({ exclusiveMinimum: 0, maximum: 1000, default: 25, description: 'In km.' }),
          ...filterParameters,
          ...timeParameters,
          ...pageParameters(100, 10_000),
        }),
        response: { 200: schemas.listOf(schemas.Sample) },
      },
    },
    async ({ query }) => {
      checkFilters(query);
      const { lat: latitude, lon: longitude, radius: radiusKm, spacecraft, instrument, limit } = query;
      const after = readCursor(query.cursor, ['number', 'name', 'name', 'number']);
      const search = { latitude, longitude, radiusKm, spacecraft, instrument, after, ...timeSpan(query) };
      const found = await searchSamples(database, search, limit + 1);
      return pageOf(found, limit, (sample) => [
        Date.parse(sample.time),
        sample.spacecraft,
        sample.instrument,
        sample.sample,
      ]);
    },
  );
}
