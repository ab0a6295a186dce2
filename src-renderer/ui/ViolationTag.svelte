<!-- Marks a cell that has violations, by the rule of the first. With `counts`, their number leads. -->
<script lang="ts">
  import { isLimit } from '../../src-main/db/violation.ts';

  let { violations, counts }: { violations?: { rule: string; message: string }[]; counts?: boolean } = $props();
</script>

{#if violations?.length}
  {const rule = $derived(violations[0].rule.split('.').at(-1))}
  {const isMixed = $derived(violations.some((other) => other.rule !== violations[0].rule))}
  <span
    class={['tag', violations.every(isLimit) ? 'warn' : 'bad']}
    title={violations.map(({ message }) => message).join('\n')}
  >
    {#if counts}{violations.length} {rule}{isMixed ? ', …' : ''}{:else}{rule}{violations.length > 1
        ? ` +${violations.length - 1}`
        : ''}{/if}
  </span>
{/if}
