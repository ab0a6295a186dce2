// The cells to do without, as a flow reads them.
import type { Outputs } from '../../runtime/outputs/move-in.ts';
import type { Subset } from './model.ts';

const HEAD = '# The cells that Sidewall finds unfit for use. Source this after the Liberty files are read.';

/** What is neither a wildcard, nor the divider after a library's name, nor special in a Tcl list or in some encoding. */
const PLAIN = /^[\w[\]$.+#<>()!@%&=:,|~^-]+$/;

export function dontUseFiles({ cells }: Subset): Outputs {
  const names = cells.map(({ name }) => name);
  const text = (lines: string[]): string => lines.map((line) => `${line}\n`).join('');
  return { 'dont_use.tcl': text([HEAD, ...names.map(command)]), 'dont_use.txt': text(names) };
}

/** `get_lib_cells` takes patterns, and has no escape for them. So any other name is compared as a string. */
function command(name: string): string {
  if (PLAIN.test(name)) return `set_dont_use [get_lib_cells {*/${name}}]`;
  const escaped = name.replace(/\W/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `foreach sidewall_cell [get_lib_cells */*] { if {[string equal [get_name $sidewall_cell] "${escaped}"]} { set_dont_use $sidewall_cell } }`;
}
