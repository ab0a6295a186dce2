<!-- The menus, where the system does not draw them. -->
<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import { Menubar } from 'bits-ui';
  import { commands, showKeys } from '../commands.svelte.ts';
</script>

<div class="bar">
  <Menubar.Root>
    {#each commands.menus as { label, groups } (label)}
      <Menubar.Menu value={label}>
        <div class="holder">
          <Menubar.Trigger class="quiet">{label}</Menubar.Trigger>
          <!-- The focus goes back to the work, and not to the bar, where it would take the arrow keys. -->
          <Menubar.ContentStatic
            class="floating"
            aria-label={label}
            loop
            onCloseAutoFocus={(event) => event.preventDefault()}
          >
            {#each groups as group, i (i)}
              {#if i > 0}<hr />{/if}
              {#each group as { id, label, keys, enabled, checked } (id)}
                <Menubar.Item class="row" textValue={label} disabled={!enabled} onSelect={() => commands.run(id)}>
                  <span class="tick">
                    {#if checked}<Check size={13} aria-label="On" />{/if}
                  </span>
                  <span class="grow clip">{label}</span>
                  {#if keys}<span class="soft keys">{showKeys(keys)}</span>{/if}
                </Menubar.Item>
              {/each}
            {/each}
          </Menubar.ContentStatic>
        </div>
      </Menubar.Menu>
    {/each}
  </Menubar.Root>
</div>

<style>
  .bar :global {
    [role='menubar'] {
      display: flex;
    }
    [aria-haspopup] {
      padding: 0 clamp(5px, 1vw - 5px, 7px);
      font-weight: 400;
    }
    [aria-expanded='true'],
    [data-highlighted] {
      background: var(--wash);
    }
    [role='menu'] {
      top: 30px;
      width: max-content;
      max-height: calc(100vh - 60px);
      min-width: 220px;
      max-width: 420px;
      padding: 4px;
      overflow-y: auto;
      outline: none;
      box-shadow: var(--shadow);
    }
    [role='menu'] [role='menuitem'] {
      height: 26px;
      padding: 0 7px;
      border-radius: 6px;
      cursor: pointer;
    }
    [role='menu'] [data-disabled] {
      opacity: 0.42;
      cursor: default;
    }
  }
  .holder {
    position: relative;
  }
  .keys {
    margin-left: 20px;
  }
  .tick {
    display: flex;
    flex: none;
    width: 13px;
  }
  hr {
    margin: 4px 0;
    border: 0;
    border-top: 1px solid var(--line);
  }
</style>
