export { connectTo } from './connector.ts';
export { openIngestPort } from './port.ts';
export { Receiver } from './receiver.ts';
export { startRedecoding } from './redecode.ts';
