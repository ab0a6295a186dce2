// `npm start`: from a fresh clone to the workbench. Nothing here may need a package before the set-up has run.
import { launch } from './launch.js';

await import('./setup.js');
// npm runs a script in the package's folder, but the user's paths start from where it was typed.
process.chdir(process.env.INIT_CWD ?? '.');
await launch(process.argv.slice(2));
