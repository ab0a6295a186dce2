// The workers and the command line run from dist/, so each run of the tests builds it first.
import { buildMain } from '../../scripts/build.js';

export const setup = () => buildMain();
