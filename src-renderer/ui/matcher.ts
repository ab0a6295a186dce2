/** Whether a name has every word that is typed, in any case. A star stands for anything. */
export function matcher(typed: string): (item: { name: string }) => boolean {
  const words = typed
    .toLowerCase()
    .split(/\s+/)
    .map((word) => word.split('*'));
  return ({ name }) =>
    words.every((parts) => {
      let from = 0;
      return parts.every((part) => (from = name.toLowerCase().indexOf(part, from) + part.length) >= part.length);
    });
}
