<script lang="ts">
  import { count, plural } from '../../../src-main/base/text.ts';
  import type { Workspace } from '../../app/workspace.svelte.ts';
  import Action from '../../ui/Action.svelte';
  import Figure from '../../ui/Figure.svelte';
  import { marksControls } from '../../ui/marking.ts';
  import Section from '../../ui/Section.svelte';
  import Stepper from '../../ui/Stepper.svelte';
  import Swatch from '../../ui/Swatch.svelte';
  import Verdict from '../../ui/Verdict.svelte';
  import WaiveButton from '../../ui/WaiveButton.svelte';
  import Working from '../../ui/Working.svelte';
  import Convergence from './Convergence.svelte';
  import type { RoutingEditor } from './editor.svelte.ts';
  import { nameOf } from './form.svelte.ts';

  let { editor, workspace }: { editor: RoutingEditor; workspace: Workspace } = $props();

  const { routing, violations, violation, violationIndex } = $derived(editor);
  const { shown, current, job: checking } = $derived(routing.stored);
  const isOfTrial = $derived(violationIndex >= (current?.violations.length ?? 0));
  const good = $derived(current?.judgement?.verdict === 'clean' ? 'good' : undefined);
  const passes = $derived(current?.figures.passes.map((pass) => pass.violations) ?? []);

  const showPlacement = (): void => workspace.show(workspace.views.find(({ name }) => name === 'Placement')!);
</script>

<Section title="Routes" aside={shown?.judgement && nameOf(shown.settings)}>
  {#if current?.judgement}
    <Verdict {...current.judgement} />
  {:else if current}
    <p class="message" role="status">No net is routed yet, so there is no verdict.</p>
  {:else if checking.error}
    <p class="message warn" role="alert">{checking.error}</p>
    <div class="row">
      <Action id="checkRoutes" text="Check again" class="grow" />
      <Action id="discardRoutes" text="Discard the routes" />
    </div>
  {:else}
    <p class="message" role="status">No verdict yet: the design is being checked.</p>
  {/if}
  {#if current?.misplaced}
    {const { count: misplaced, first } = $derived(current.misplaced)}
    <p class="message bad" role="alert">
      The placement is not legal, so it cannot be routed. {first}
      {#if misplaced > 1}There are {count(misplaced)} such violations.{/if}
    </p>
    <button class="primary" onclick={showPlacement}>Legalise it in the Placement view</button>
  {/if}
  {#if current?.outOfDate.length}
    {const locked = $derived(current.outOfDate.filter((net) => routing.locked.has(net)).length)}
    <div class="message warn stack" role="group" aria-label="Out of date">
      <p class="row"><Swatch style="outdated" /><b>{plural(current.outOfDate.length, 'net')} out of date</b></p>
      <p>
        Their cells or the rules have changed since they were routed.
        {#if locked > 0}Unlock {count(locked)} of them to reroute those too.{/if}
      </p>
    </div>
    <div class="row">
      <Action id="routeOutOfDate" text="Reroute these" class="primary grow" />
      <Action id="selectOutOfDate" text="Show them" class="grow" />
    </div>
  {/if}
  {#if shown?.judgement}
    {const { nets, unrouted, violations: broken, wire, vias, doubled, ofMethod } = $derived(shown.figures)}
    <div class={['row', { stale: !current }]}>
      <Figure
        label="Nets routed"
        value={count(nets - unrouted)}
        tone={unrouted > 0 ? 'bad' : good}
        note="of {count(nets)}"
      />
      <Figure label="Violations" value={count(broken)} tone={broken > 0 ? 'bad' : good} note="opens included" />
    </div>
    <p class={['soft number', { stale: !current }]}>
      {wire} of wire, {plural(vias, 'via')}{doubled ? `, ${count(doubled)} doubled` : ''}{ofMethod && `; ${ofMethod}`}
    </p>
    {#if current?.open.length && !current.outOfDate.length}<Action id="routeOpen" text="Route the open nets" />{/if}
  {/if}
  {#if violation}
    <Stepper of="Violation" text="{count(violationIndex + 1)} of {count(violations.length)}" />
    <p class={['message', violation.limit ? 'warn' : 'bad']}>
      {isOfTrial ? 'In the compared routes: ' : ''}{violation.message}{violation.limit === 'given'
        ? ' No router can mend it.'
        : ''}
    </p>
    <WaiveButton library={workspace.library} {violation} />
  {:else if violations.length > 0}
    <Action id="nextViolation" text="Go to the next violation" />
  {/if}
  {#if routing.job.isRunning}
    {const left = $derived(routing.job.progress?.left ?? [])}
    <div class="row"><Working job={routing.job} cancels /></div>
    {#if left.length > 0}<Convergence {left} />{/if}
  {:else if routing.job.error}
    <p class="message warn" role="alert" {@attach marksControls(routing.job.error)}>{routing.job.error}</p>
  {:else if passes.length > 0}
    <Convergence left={passes} />
  {/if}
  {#if shown?.settings.railPolicy || shown?.settings.recolor}
    <p class="soft small">
      The cells were coloured anew for these routes. The check and an export have those masks; the picture has the
      library's.
    </p>
  {/if}
  {#each current?.notes ?? [] as note, i (i)}<p class="soft small">{note}</p>{/each}
</Section>
