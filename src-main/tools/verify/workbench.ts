// `check`, for the dialog that checks files. They need not be the open library's.
import { runInThread } from '../../runtime/jobs/thread.ts';
import { flag } from '../../runtime/workbench/arguments.ts';
import { formValues, optionsOf } from '../../runtime/workbench/forms.ts';
import { checkSummary } from '../../runtime/workbench/checked.ts';
import { operation } from '../../runtime/workbench/operation.ts';
import { CHECK_FORM } from './arguments.ts';
import { checkGrounds } from './report/json.ts';
import type { CheckReport } from './report/json.ts';

export const operations = {
  checkFiles: operation({ form: formValues, replace: flag }, async ({ form, replace }, { folder }, context) => {
    const options = optionsOf(CHECK_FORM, form, folder);
    const report = (await runInThread({ command: 'check', input: { ...options, replace } }, context)) as CheckReport;
    const found = [...(report.design?.findings ?? []), ...report.violations, ...report.nativeConflicts];
    return checkSummary({ ...report, grounds: checkGrounds(report) }, found, options.out);
  }),
};
