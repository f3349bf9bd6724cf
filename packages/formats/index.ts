export * from './csv.ts';
export * from './decimals.ts';
export * from './geotiff.ts';
export * from './netcdf.ts';
export * from './png.ts';
export * from './text.ts';
