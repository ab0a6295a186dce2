// Marks the controls that an error names.
import type { Attachment } from 'svelte/attachments';
import { termsOf } from '../app/rewording.ts';

/** By its label, or by the path that it holds, with which a message about a file starts. */
function isNamed(control: HTMLElement, message: string): boolean {
  const [flags, { value }] = [control.dataset.flag!.split(' '), control as HTMLInputElement];
  if (flags.flatMap(termsOf).some((term) => message.includes(term))) return true;
  return control.matches('input') && !!value && `/${message.split(': ')[0]}`.endsWith(`/${value.replace(/^\//, '')}`);
}

function reveal(control: HTMLElement): void {
  for (let around = control.parentElement; around; around = around.parentElement) {
    if (around instanceof HTMLDetailsElement) around.open = true;
    if (around.matches('section'))
      around.querySelector<HTMLElement>(':scope > header [aria-expanded=false]:not([aria-haspopup])')?.click();
  }
}

/** For the element that shows `message`. The marks last as long as it does. One in a dialog marks nothing outside. */
export const marksControls =
  (message: string): Attachment<HTMLElement> =>
  (element) => {
    const all = (element.closest('dialog, [role=dialog]') ?? document).querySelectorAll<HTMLElement>('[data-flag]');
    const named = [...all].filter((control) => isNamed(control, message));
    element.id ||= `message-${crypto.randomUUID()}`;
    for (const control of named) {
      control.setAttribute('aria-invalid', 'true');
      control.setAttribute('aria-describedby', element.id);
      reveal(control);
    }
    const frame = requestAnimationFrame(() => named.at(0)?.scrollIntoView({ block: 'nearest' }));
    return () => {
      cancelAnimationFrame(frame);
      for (const control of named.filter((own) => own.getAttribute('aria-describedby') === element.id))
        for (const name of ['aria-invalid', 'aria-describedby']) control.removeAttribute(name);
    };
  };
