// Keeps the focus in the window's work. A browser drops it when its element is removed or disabled, and keys then reach
// no list, and Tab starts afresh.

/** The last element that had the focus in each dialog, and in the page. */
const lastIn = new WeakMap<Element, HTMLElement>();
/** The last one anywhere. */
let holder: HTMLElement | undefined;
/** Holds the focus only until there is something better. */
let standIn: HTMLElement | undefined;

const isUsable = (element: Element | undefined): element is HTMLElement =>
  !!element?.isConnected && !element.matches(':disabled, [inert] *, dialog:not([open]) *');

const firstUsable = (scope: Element, selector: string): HTMLElement | undefined =>
  [...scope.querySelectorAll(selector)].find(isUsable);

const mainOf = (scope: HTMLElement): HTMLElement => scope.querySelector('main') ?? scope;

/** What a dialog or the view is mainly about. */
const homeOf = (scope: HTMLElement): HTMLElement | undefined =>
  scope === document.body
    ? firstUsable(scope, 'main :is([role=application], [role=grid])')
    : firstUsable(scope, '.primary');

const nameOf = (element: Element): string => element.ariaLabel ?? element.textContent.trim();

/** The same control in a view that has been made anew. */
const twinOf = (lost: HTMLElement, scope: HTMLElement): HTMLElement | undefined =>
  [...mainOf(scope).querySelectorAll(lost.localName)]
    .filter(isUsable)
    .find((other) => other.tabIndex >= 0 && nameOf(other) !== '' && nameOf(other) === nameOf(lost));

function waitIn(element: HTMLElement): void {
  if (!element.hasAttribute('tabindex')) element.tabIndex = -1;
  (standIn = element).focus({ preventScroll: true });
}

function restore(): void {
  const { activeElement, body } = document;
  const isWaiting = activeElement === standIn;
  // If it is on the body while its holder is still there, the user has clicked beside everything.
  if (!isWaiting && isUsable(activeElement === body ? holder : activeElement!)) return;
  if (document.querySelector('[role=menu]')) return;
  const scope = [...document.querySelectorAll<HTMLElement>('dialog[open]')].at(-1) ?? body;
  const last = lastIn.get(scope);
  // A control that is disabled for the length of a job gets the focus back, and Tab goes on from near it meanwhile.
  if (last?.isConnected && !isUsable(last as Element)) return waitIn(scope === body ? last.parentElement! : scope);
  const next = last?.isConnected ? last : ((last && twinOf(last, scope)) ?? homeOf(scope));
  if (next) next.focus({ preventScroll: true });
  else waitIn(mainOf(scope));
}

function remember({ target }: FocusEvent): void {
  if (!(target instanceof HTMLElement) || target === standIn) return;
  [holder, standIn] = [target, undefined];
  if (!target.closest('[role=menubar]')) lastIn.set(target.closest('dialog') ?? document.body, target);
}

/** From a field to the view, so that plain keys are commands again. */
export function leaveField(): void {
  lastIn.delete(document.body);
  waitIn(mainOf(document.body));
  restore();
}

export function keepFocus(): void {
  document.addEventListener('focusin', remember);
  new MutationObserver(restore).observe(document.body, {
    subtree: true,
    childList: true,
    attributeFilter: ['disabled', 'inert'],
  });
}
