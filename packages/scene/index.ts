export * from './earth.ts';
export * from './microwave.ts';
export * from './optical.ts';
export * from './profile.ts';
export * from './random.ts';
export * from './sounding.ts';
