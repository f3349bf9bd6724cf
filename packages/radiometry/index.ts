export * from './atmospheres.ts';
export * from './attenuation.ts';
export * from './climate.ts';
export * from './curves.ts';
export * from './fit.ts';
export * from './planck.ts';
export * from './response.ts';
export * from './robust.ts';
