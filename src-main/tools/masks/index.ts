export { exportTemplates } from './templates.ts';
