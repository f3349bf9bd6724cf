export * from './atmospheres.ts';
export * from './curves.ts';
export * from './planck.ts';
export * from './robust.ts';
