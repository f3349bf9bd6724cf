export { connectTo } from './connector.ts';
export type { Limits } from './intake.ts';
export { type Gate, openIngestPort } from './port.ts';
export { Receiver } from './receiver.ts';
export { startRedecoding } from './redecode.ts';
