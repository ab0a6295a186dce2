const LINE = 120;
/** A longer list has one compact line for each item. */
const LONG_LIST = 10_000;

/** Indented JSON in which whatever fits on one line, and any list of numbers, takes one line. */
export const formatJson = (value: unknown): string => `${layOut(value, '')}\n`;

function layOut(value: unknown, indent: string): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'null';
  const inner = `${indent}  `;
  if (Array.isArray(value) && value.every((item) => typeof item === 'number')) return `[${value.join(', ')}]`;
  const items = Array.isArray(value)
    ? value.map((item) => (value.length > LONG_LIST ? JSON.stringify(item) : layOut(item, inner)))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [`${JSON.stringify(key)}: ${layOut(item, inner)}`],
      );
  const [open, close] = Array.isArray(value) ? '[]' : items.length > 0 ? ['{ ', ' }'] : '{}';
  const length = items.reduce((total, item) => total + item.length + 2, indent.length);
  if (length <= LINE && !items.some((item) => item.includes('\n'))) return `${open}${items.join(', ')}${close}`;
  return `${open.trim()}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close.trim()}`;
}
