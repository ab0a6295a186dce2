/** Ends the run with one plain line. A file that fails outside any test counts as a failure too. */
export default class TallyReporter {
  onTestRunEnd(modules, unhandledErrors) {
    const inState = (state) => modules.flatMap((module) => [...module.children.allTests(state)]).length;
    const broken = modules
      .flatMap((module) => [module, ...module.children.allSuites()])
      .filter((suite) => suite.errors().length > 0);
    console.log(`${inState('passed')} passed, ${inState('failed') + broken.length + unhandledErrors.length} failed`);
  }
}
