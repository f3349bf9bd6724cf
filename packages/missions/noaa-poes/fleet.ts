/** The numbers are how frames name their spacecraft. NOAA-18's, and NOAA-15's in TIP, were seen in recordings. */
export const FLEET = [
  { id: 'noaa-15', catalogNumber: 25338, launch: '1998-05-13', hrptNumber: 7, tipNumber: 8 },
  { id: 'noaa-16', catalogNumber: 26536, launch: '2000-09-21', hrptNumber: 3, tipNumber: null },
  { id: 'noaa-18', catalogNumber: 28654, launch: '2005-05-20', hrptNumber: 13, tipNumber: 13 },
  { id: 'noaa-19', catalogNumber: 33591, launch: '2009-02-06', hrptNumber: 15, tipNumber: 15 },
] as const;

export type NoaaId = (typeof FLEET)[number]['id'];
