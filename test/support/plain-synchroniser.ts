// The synchroniser's rules, written a bit at a time over a whole stream, with no tables, windows or waiting.
// It is the property tests' oracle and the benchmark's yardstick.

const FLAG = { flywheel: 1, slipped: 2, suspect: 4, unbounded: 8 };

function evidenceOf(length, errors) {
  let [ways, total] = [1, 0];
  for (let wrong = 0; wrong <= errors; wrong++) [total, ways] = [total + ways, (ways * (length - wrong)) / (wrong + 1)];
  return length - Math.log2(total);
}

function toleranceOf(length, evidence) {
  let errors = 0;
  while (errors + 1 <= length / 5 && evidenceOf(length, errors + 1) >= evidence) errors++;
  return errors;
}

export function plainSynchronise(bytes, { sync, frameBits }, total = 8 * bytes.length) {
  const pattern = Uint8Array.from(sync, Number);
  const { length } = pattern;
  const [loose, strict] = [toleranceOf(length, 12), toleranceOf(length, 15)];
  const bit = (at) => (bytes[at >>> 3] >> (7 - (at & 7))) & 1;

  function errorsAt(at, flip) {
    if (at < 0 || at + length > total) return Number.POSITIVE_INFINITY;
    let errors = 0;
    for (let index = 0; index < length; index++) errors += bit(at + index) ^ flip ^ pattern[index];
    return errors;
  }

  function confirmed(at, flip) {
    if (errorsAt(at, flip) > loose) return false;
    let [evidence, misses] = [evidenceOf(length, errorsAt(at, flip)), 0];
    for (let next = at + frameBits; evidence < 54; next += frameBits) {
      if (errorsAt(next, flip) <= loose) evidence += evidenceOf(length, errorsAt(next, flip)) - 1;
      else if (++misses > 1) return false;
    }
    return true;
  }

  function search(from) {
    const keyBits = Math.min(24, length);
    const [key, mask] = [Number.parseInt(sync.slice(0, keyBits), 2), 2 ** keyBits - 1];
    for (let at = from, register = 0; at < total; at++) {
      register = ((register << 1) | bit(at)) & mask;
      const [start, flip] = [at - keyBits + 1, register === key ? 0 : 1];
      if ((register === key || register === (key ^ mask)) && start >= from && confirmed(start, flip))
        return { at: start, flip };
    }
    return undefined;
  }

  /** The next pattern from a mark, forwards or backwards, at most `reach` frames away. */
  function step(mark, direction, floor, reach = 4) {
    for (let frames = 1; frames <= reach; frames++) {
      const due = mark.at + direction * frames * frameBits;
      if (due >= floor && errorsAt(due, mark.flip) <= (frames === 1 ? loose : strict))
        return { ...mark, at: due, frames, slip: 0 };
      const [nearest] = [-3, -2, -1, 0, 1, 2, 3]
        .flatMap((slip) => [mark.flip, 1 - mark.flip].map((flip) => ({ at: due + slip, flip, frames, slip })))
        .filter(({ at, flip }) => at >= floor && errorsAt(at, flip) <= strict)
        .sort((a, b) => errorsAt(a.at, a.flip) - errorsAt(b.at, b.flip));
      if (nearest) return nearest;
    }
    return undefined;
  }

  const found = [];
  function deliver(at, flip, flags) {
    if (at + frameBits > total) return;
    const frame = new Uint8Array(Math.ceil(frameBits / 8));
    for (let index = 0; index < frameBits; index++) frame[index >> 3] |= (bit(at + index) ^ flip) << (7 - (index & 7));
    found.push({ bitOffset: at, syncErrors: errorsAt(at, flip), flags, bytes: frame });
  }

  let last: { at: number; flip: number } | undefined;
  for (let mark = search(0); mark; mark = search(last.at + length)) {
    for (let reach = 8, earlier = mark; earlier; ) {
      mark = earlier;
      earlier = step(mark, -1, last ? last.at + length : 0, Math.min(4, reach));
      reach -= earlier?.frames;
    }
    if (last) found.at(-1).flags |= mark.at - last.at < frameBits ? FLAG.slipped : FLAG.suspect;
    for (; mark; mark = step(last, 1, 0)) {
      if (last && mark.at > last.at && last.following) {
        const damage = mark.slip ? FLAG.slipped : mark.frames > 1 || mark.flip !== last.flip ? FLAG.suspect : 0;
        found.at(-1).flags |= damage;
        for (let frame = 1; frame < mark.frames; frame++)
          deliver(last.at + frame * frameBits, last.flip, damage | FLAG.flywheel);
      }
      deliver(mark.at, mark.flip, 0);
      last = { at: mark.at, flip: mark.flip, following: true };
    }
    last.following = false;
    if (last.at + frameBits + length <= total) found.at(-1).flags |= FLAG.unbounded;
    if (last.at + frameBits > total) break;
  }
  return found;
}
