import type { Orbit, Spacecraft } from './api.ts';
import { byId, element, numberCell, patchChildren, utc } from './dom.ts';

export const ORBITS_SHOWN = 50;
const PICTURE_OPTIONS = '?coastlines&graticule&colorbar';

function link([format, path]: [string, string]): HTMLElement {
  const href = `.${path}`;
  if (format === 'png') return element('a', { href: href + PICTURE_OPTIONS, target: '_blank' }, 'PNG');
  return element('a', { href, download: '' }, format === 'nc' ? 'NetCDF' : format.toUpperCase());
}

export function showOrbits(orbits: readonly Orbit[], fleet: readonly Spacecraft[]): void {
  const rows = orbits.flatMap(({ spacecraft, orbit, nodeTime, nodeLongitude, instruments }) => {
    const title = fleet.find(({ id }) => id === spacecraft)?.title ?? spacecraft;
    const longitude = `${Math.abs(nodeLongitude).toFixed(1)}°${nodeLongitude < 0 ? 'W' : 'E'}`;
    return instruments.map(({ instrument, scans, links }) =>
      element(
        'tr',
        {},
        element('td', {}, element('span', {}, `${title} · ${orbit}`)),
        element('td', {}, `${utc(nodeTime)} `, element('span', { className: 'aside' }, longitude)),
        element('td', {}, instrument.toUpperCase()),
        numberCell(scans.toLocaleString('en')),
        element('td', {}, ...Object.entries(links).map(link)),
      ),
    );
  });
  patchChildren(byId('orbits'), rows);
}
