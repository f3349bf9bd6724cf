export * from './netcdf.ts';
export * from './png.ts';
export * from './text.ts';
