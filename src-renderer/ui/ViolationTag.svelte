<!-- Marks a cell that has violations, by the rule of the first. With `counts`, their number leads. -->
<script lang="ts">
  let { violations, counts }: { violations?: { rule: string; message: string }[]; counts?: boolean } = $props();
</script>

{#if violations}
  {const rule = $derived(violations[0].rule.split('.').at(-1))}
  {const isMixed = $derived(violations.some((other) => other.rule !== violations[0].rule))}
  <span class="tag bad" title={violations.map(({ message }) => message).join('\n')}>
    {#if counts}{violations.length} {rule}{isMixed ? ', …' : ''}{:else}{rule}{violations.length > 1
        ? ` +${violations.length - 1}`
        : ''}{/if}
  </span>
{/if}
