import { checkElements, type ElementSet, ElementsError } from './elements.ts';
import { parseTime } from './time.ts';

/** One CCSDS Orbit Mean-elements Message, by keyword. */
type Message = Readonly<Record<string, unknown>>;

function readMessage(message: Message, index: number): ElementSet {
  const number = (keyword: string): number => Number(String(message[keyword] ?? '').trim() || Number.NaN);
  const revolution = number('REV_AT_EPOCH');
  return checkElements(
    {
      catalogNumber: number('NORAD_CAT_ID'),
      epochMs: parseTime(String(message.EPOCH)),
      revolutionsPerDay: number('MEAN_MOTION'),
      eccentricity: number('ECCENTRICITY'),
      inclinationDeg: number('INCLINATION'),
      ascendingNodeDeg: number('RA_OF_ASC_NODE'),
      argumentOfPerigeeDeg: number('ARG_OF_PERICENTER'),
      meanAnomalyDeg: number('MEAN_ANOMALY'),
      bstar: number('BSTAR'),
      revolution: Number.isInteger(revolution) && revolution >= 0 && revolution < 1e7 ? revolution : null,
    },
    `OMM record ${index + 1}`,
  );
}

function fromJson(text: string): Message[] {
  try {
    return [JSON.parse(text) as unknown].flat().map((value) => Object(value) as Message);
  } catch (error) {
    throw new ElementsError(`The OMM is not valid JSON: ${(error as Error).message}.`);
  }
}

/** XML and keyword notation are both flat runs of keywords, with an EPOCH opening the part that SGP4 needs. */
function fromKeywords(text: string, pattern: RegExp): Message[] {
  const messages: Record<string, string>[] = [];
  for (const [, keyword, value] of text.matchAll(pattern)) {
    if (keyword === 'EPOCH') messages.push({});
    if (messages.length > 0) messages[messages.length - 1][keyword] = value;
  }
  return messages;
}

function fromCsv(text: string): Message[] {
  // A quoted cell loses its commas, which only names have.
  const [header, ...rows] = text
    .replace(/"([^"\n]*)"/g, (_, cell: string) => cell.replaceAll(',', ' '))
    .split('\n')
    .filter((line) => /[^\s,]/.test(line))
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(header.map((keyword, column) => [keyword.trim(), cells[column]])));
}

function readMessages(text: string): Message[] {
  if (/^[[{]/.test(text)) return fromJson(text);
  if (text.startsWith('<')) return fromKeywords(text, /<([A-Z_]{1,40})(?: [^<>]{0,200})?>([^<]*)</g);
  if (/^ {0,40}MEAN_MOTION *=/m.test(text)) return fromKeywords(text, /^ {0,40}([A-Z_]{1,40}) *= *([^\s[]*)/gm);
  return fromCsv(text);
}

/** Reads OMM as JSON, XML, keyword notation or CSV. */
export function parseOmm(text: string): ElementSet[] {
  return readMessages(text.trim()).map(readMessage);
}
