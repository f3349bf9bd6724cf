import { type ElementSet, ElementsError } from './elements.ts';
import { parseOmm } from './omm.ts';
import { parseTwoLine } from './two-line.ts';

/** Reads two- or three-line elements, or OMM. Throws an `ElementsError` unless there is a set and all are sound. */
export function parseElements(text: string): ElementSet[] {
  const plain = text.replace(/\r\n?/g, '\n').replace(/[\t\u00a0]/g, ' ');
  const sets = /MEAN_MOTION|^\s*[[{]/.test(plain) ? parseOmm(plain) : parseTwoLine(plain);
  if (sets.length === 0) throw new ElementsError('The text holds no two-line elements and no OMM.');
  return sets;
}
