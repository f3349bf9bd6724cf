import { execFileSync } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

// A process id alone is not enough to act on: ids are reused, and a folder may be a copy of one that is in use.

/** When a process started, in some form. Undefined if it is not running. */
export function birthOf(pid: number): string | undefined {
  try {
    if (process.platform !== 'linux')
      return execFileSync('ps', ['-o', 'lstart=', '-p', String(pid)])
        .toString()
        .trim();
    const stat = readFileSync(`/proc/${pid}/stat`, 'latin1');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const [state, startTicks] = [fields[0], fields[19]];
    return state === 'Z'
      ? undefined
      : `${readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim()} ${startTicks}`;
  } catch {
    return undefined;
  }
}

function identity(path: string, pid: number): string {
  return `${pid}\n${birthOf(pid)}\n${statSync(dirname(path)).ino}\n`;
}

/** With `exclusive`, it throws EEXIST if the file is there already. */
export function recordProcess(path: string, pid: number, exclusive = false): void {
  writeFileSync(path, identity(path, pid), { flag: exclusive ? 'wx' : 'w', mode: 0o600 });
}

/** The id of the process that a file records, if that very process is still running for this very folder. */
export function recordedProcess(path: string): number | undefined {
  try {
    const record = readFileSync(path, 'latin1');
    const pid = Number.parseInt(record, 10);
    return birthOf(pid) && record === identity(path, pid) ? pid : undefined;
  } catch {
    return undefined;
  }
}
