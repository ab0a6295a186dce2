export { circuitNamed, readCdl } from './read.ts';
export { writeCdl } from './write.ts';
