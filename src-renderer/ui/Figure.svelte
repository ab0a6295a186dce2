<!-- A headline figure. -->
<script lang="ts">
  interface Props {
    label: string;
    value: string;
    note?: string;
    tone?: 'good' | 'warn' | 'bad';
  }

  let { label, value, note, tone }: Props = $props();
</script>

<div class="grow" role="group" aria-label={label}>
  <div class="soft clip">{label}</div>
  <output class={['number', tone]} aria-live="off">{value}</output>
  {#if note}<div class="soft note">{note}</div>{/if}
</div>

<style>
  [role='group'] {
    align-self: stretch;
    padding: 6px 9px;
    border-radius: 7px;
    background: var(--bar);
  }
  output {
    display: block;
    font-size: 18px;
    font-weight: 620;
    line-height: 1.3;
    white-space: nowrap;
  }
</style>
