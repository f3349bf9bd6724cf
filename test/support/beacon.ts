/** Frames of the format in docs/example-format.json, from 2 January 2000. */
export function beaconFrames(count) {
  return Array.from({ length: count }, (_, index) => {
    const frame = Buffer.alloc(16);
    frame.set([0xfa, 0xf3, 0x20, index % 16]);
    if (index % 16 === 0) frame.writeUInt32BE(864_000 + index, 4);
    frame[8] = 224;
    frame.writeInt16BE(-index, 9);
    frame[11] = index % 8 === 2 ? 170 : 0;
    frame.writeInt16BE(index, 13);
    return frame;
  });
}
