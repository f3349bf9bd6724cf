import { type Contact, get, list, type Orbit, type Spacecraft, type Status, Unauthorised } from './api.ts';
import { CONTACTS_SHOWN, ContactsView } from './contacts.ts';
import { byId, throttled } from './dom.ts';
import { FramesView } from './frames.ts';
import { follow, RECONNECT_MS } from './live.ts';
import { MapView } from './map.ts';
import { ORBITS_SHOWN, showOrbits } from './orbits.ts';
import { askForToken, offerSignOut } from './sign-in.ts';

const ORBITS_PAINTED = 4;
const ORBITS_PATH = `orbits?order=newest&limit=${ORBITS_SHOWN}`;
const CONTACTS_PATH = `contacts?limit=${CONTACTS_SHOWN}`;

function showConnection(up: boolean): void {
  Object.assign(byId('connection'), {
    className: up ? 'good' : 'warn',
    textContent: up ? '● Live' : 'Disconnected. Trying again: is rosman serve running?',
  });
}

async function start(): Promise<void> {
  // The event number is read before the lists, so that following on from it misses nothing.
  const status = await get<Status>('status');
  const [fleet, recent, orbits] = await Promise.all([
    list<Spacecraft>('spacecraft'),
    list<Contact>(CONTACTS_PATH),
    list<Orbit>(ORBITS_PATH),
  ]);
  offerSignOut();
  byId('simulated').hidden = !status.simulated;
  const [contacts, frames, map] = [new ContactsView(), new FramesView(), new MapView(fleet)];
  for (const contact of recent) contacts.show(contact);
  showOrbits(orbits, fleet);
  for (const { spacecraft, instruments } of orbits.slice(0, ORBITS_PAINTED).reverse()) {
    for (const coverage of instruments) map.show({ spacecraft, ...coverage });
  }
  const refresh = throttled(1000, async () => {
    showOrbits(await list<Orbit>(ORBITS_PATH), fleet);
    // Loading elements mends a contact without changing it, so no event tells of that.
    if (contacts.hasProblems()) for (const contact of await list<Contact>(CONTACTS_PATH)) contacts.show(contact);
  });
  follow(
    status.seq,
    (message) => {
      if (message.topic === 'frames') frames.show(message);
      if (message.topic === 'contacts') contacts.show(message);
      if (message.topic !== 'granules') return;
      map.show(message);
      refresh();
    },
    (up) => {
      showConnection(up);
      // A browser is not told why a WebSocket was refused, as it is once the tokens have changed.
      if (!up) get('status').catch((error: unknown) => error instanceof Unauthorised && askForToken());
    },
  );
}

function startWhenAble(): void {
  start().catch((error: unknown) => {
    if (error instanceof Unauthorised) return askForToken();
    showConnection(false);
    setTimeout(startWhenAble, RECONNECT_MS);
  });
}

startWhenAble();
