import { lacks, NEEDS } from './machine.ts';

export default function reportSkips() {
  const lines = Object.keys(NEEDS)
    .filter(lacks)
    .map((need) => `Skipped ${NEEDS[need][1]}.`);
  return () => {
    for (const line of lines) console.log(line);
  };
}
