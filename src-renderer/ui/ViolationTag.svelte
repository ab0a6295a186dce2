<!-- Marks a cell that has violations, by the rule of the first. -->
<script lang="ts">
  let { violations }: { violations?: { rule: string; message: string }[] } = $props();
</script>

{#if violations}
  <span class="tag bad" title={violations.map(({ message }) => message).join('\n')}>
    {violations[0].rule.split('.').at(-1)}{violations.length > 1 ? ` +${violations.length - 1}` : ''}
  </span>
{/if}
