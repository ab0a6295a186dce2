<!-- A length in nm. It commits on Enter or on leaving, and shows what came of it. -->
<script lang="ts">
  import { fromNm, toNm } from '../../src-main/base/units.ts';

  let { label, value, commit }: { label: string; value: number; commit: (length: number) => void } = $props();

  let isWrong = $state(false);

  function onchange({ currentTarget: field }: Event & { currentTarget: HTMLInputElement }): void {
    const typed = field.value
      .trim()
      .replace(/\s*nm$/i, '')
      .replace('−', '-');
    isWrong = !/^[+-]?(\d+\.?\d*|\.\d+)$/.test(typed) || Math.abs(Number(typed)) > 1e6;
    if (isWrong) return;
    commit(fromNm(Number(typed)));
    field.value = String(toNm(value));
  }
</script>

<label class="row">
  <span class="soft">{label}</span>
  <input
    class="grow number"
    inputmode="decimal"
    value={toNm(value)}
    aria-invalid={isWrong}
    title={isWrong ? 'Type a number of nm, such as 40.5' : undefined}
    {onchange}
  />
</label>

<style>
  span {
    width: 44px;
  }
  input {
    width: 40px;
  }
</style>
