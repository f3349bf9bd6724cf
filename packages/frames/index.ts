export { timeOfYear } from './calendar.ts';
export * from './decoder.ts';
export * from './downlink.ts';
export * from './first-line.ts';
export type { FoundFrame } from './grouper.ts';
export * from './major-frame.ts';
export * from './merge.ts';
export * from './parameters.ts';
export * from './summary.ts';
