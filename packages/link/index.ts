export * from './bits.ts';
export * from './deframer.ts';
export * from './frame.ts';
export * from './framer.ts';
export * from './synchroniser.ts';
export * from './wrapper.ts';
