export * from './netcdf.ts';
export * from './png.ts';
