export function byId<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function numberCell(text: string): HTMLElement {
  return element('td', { className: 'number' }, text);
}

/** Replaces only the children that differ, so that a link is not pulled from under the pointer or the focus. */
export function patchChildren(parent: Element, wanted: readonly Element[]): void {
  for (const [index, child] of wanted.entries()) {
    const shown = parent.children.item(index);
    if (!shown) parent.append(child);
    else if (shown.isEqualNode(child)) continue;
    else if (shown.tagName === 'TR' && shown.className === child.className) patchChildren(shown, [...child.children]);
    else shown.replaceWith(child);
  }
  while (parent.children.length > wanted.length) parent.lastElementChild?.remove();
}

/** Returns a trigger. The task runs soon after it, at most once in `intervalMs`, and never twice at once. */
export function throttled(intervalMs: number, task: () => Promise<void> | void): () => void {
  let wanted = false;
  let running = false;
  const run = async (): Promise<void> => {
    running = true;
    while (wanted) {
      wanted = false;
      try {
        await task();
      } catch {
        // The header says when the server is away. Trying again catches up when it is back.
        wanted = true;
      }
      await new Promise((resolve) => setTimeout(resolve, intervalMs));
    }
    running = false;
  };
  return () => {
    wanted = true;
    if (!running) void run();
  };
}

export function utc(time: string): string {
  return time.slice(0, 19).replace('T', ' ');
}
