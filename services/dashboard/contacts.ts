import type { Contact } from './api.ts';
import { byId, element, numberCell, patchChildren, throttled } from './dom.ts';

export const CONTACTS_SHOWN = 50;

function rate(bitsPerSecond: number): string {
  if (bitsPerSecond >= 1e6) return `${(bitsPerSecond / 1e6).toFixed(1)} Mbit/s`;
  return `${(bitsPerSecond / 1e3).toFixed(1)} kbit/s`;
}

function rowsOf(contact: Contact): HTMLElement[] {
  const { id, link, state } = contact;
  const label = contact.station ?? contact.name ?? '';
  const sync = link?.state ?? 'search';
  const receiving = state === 'receiving';
  const tone = receiving ? (sync === 'lock' ? 'good' : 'warn') : state === 'interrupted' ? 'warn' : '';
  const row = element(
    'tr',
    {},
    element('td', { title: label }, `${id} ${label}`),
    element(
      'td',
      {},
      contact.downlink ?? 'unrecognised',
      contact.simulated ? element('span', { className: 'aside' }, 'simulated') : '',
    ),
    element('td', { className: tone }, receiving ? `● ${sync}` : state),
    numberCell(rate(contact.bitsPerSecond)),
    numberCell(contact.minorFrames.toLocaleString('en')),
    numberCell(link?.bitErrorRate ? link.bitErrorRate.toExponential(1) : String(link?.bitErrorRate ?? '')),
    numberCell(link ? String(link.slips) : ''),
  );
  return [
    row,
    ...contact.problems.map((problem) =>
      element('tr', { className: 'problem' }, element('td', { colSpan: 7 }, problem)),
    ),
  ];
}

/** The latest contacts, open ones first. */
export class ContactsView {
  private readonly contacts = new Map<number, Contact>();
  private readonly render = throttled(200, () => {
    const open = ({ state }: Contact): number => Number(state === 'receiving');
    const ordered = [...this.contacts.values()].sort((a, b) => open(b) - open(a) || b.id - a.id);
    for (const { id } of ordered.splice(CONTACTS_SHOWN)) this.contacts.delete(id);
    patchChildren(byId('contacts'), ordered.flatMap(rowsOf));
  });

  show(contact: Contact): void {
    if (contact.state === 'deleted') this.contacts.delete(contact.id);
    else this.contacts.set(contact.id, contact);
    this.render();
  }

  hasProblems(): boolean {
    return [...this.contacts.values()].some(({ problems }) => problems.length > 0);
  }
}
