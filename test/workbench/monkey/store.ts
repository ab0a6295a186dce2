// The monkey's library, and what a fresh export of it says.
import { call } from '../../support/call.ts';
import { defOf, master, MASTERS } from '../../support/designs.ts';
import { cellLef, TECH } from '../../support/files.ts';
import { scratch } from '../../support/outside.ts';
import { EditLog } from '../../../src-main/store/edit-log.ts';
import { LibraryFile } from '../../../src-main/store/library-file.ts';
import { loadLibrary } from '../../../src-main/runtime/library/load.ts';

const ODD = master('ODD', 3, { pins: { A: [12, 100, 36, 190], Y: [60, 100, 84, 190] }, obs: [[12, 214, 84, 238]] });
const { LEFT, BOTH, FREE, SAFE } = MASTERS;

export const CELLS = ['LEFT', 'BOTH', 'FREE', 'SAFE', 'ODD'];

export const FILES = {
  'tech.lef': TECH,
  'cells.lef': cellLef(LEFT, BOTH, FREE, SAFE, ODD),
  'top.def': defOf(['a BOTH 0 0 N', 'b LEFT 3 0 N', 'c FREE 7 0 N', 'd ODD 1 1 FS', 'e SAFE 5 1 FS', 'f LEFT 9 1 FS'], {
    rows: 2,
    sites: 16,
    nets: ['( a Y ) ( c A )', '( c Y ) ( e A )', '( d Y ) ( f A )'],
  }),
};

/** Reads the file by itself, without the server. */
export class Store {
  constructor(library) {
    this.library = library;
    this.exports = new Map();
  }

  /** `revision` counts the commands that it has taken. */
  now() {
    using file = new LibraryFile(this.library);
    return { revision: parseInt(file.state), history: new EditLog(file).history(), inputs: file.inputs() };
  }

  cell(name) {
    return loadLibrary(this.now().inputs).library.cells.find((cell) => cell.name === name);
  }

  /** The report of the library, or of its design. An export is made afresh after each command. */
  report(design?) {
    const key = `${this.now().revision} ${design}`;
    if (!this.exports.has(key))
      this.exports.set(
        key,
        call('export', { library: this.library, ...(design && { design }), out: scratch(), jobs: 1 }),
      );
    return this.exports.get(key);
  }
}
