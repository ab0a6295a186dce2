import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { readCommandLine } from '../../src-main/shells/desktop/command-line.ts';
import { runDesktop } from '../../src-main/shells/desktop/desktop.ts';
import { scratch } from '../support/outside.ts';
import { prevented, standIn } from './electron-stand-in.js';

async function launch(args = [], { platform = 'linux', beforeReady = () => {}, ...options } = {}) {
  const userData = scratch();
  const { electron, seen, preload } = standIn({ userData, ...options });
  const running = runDesktop(electron, { argv: ['sidewall', ...args], platform });
  beforeReady(electron.app);
  await running;
  const quit = () => (electron.app.emit('window-all-closed'), electron.app.exited);
  onTestFinished(quit);
  const [window] = seen.windows;
  const bridge = preload().sidewall;
  const call = async (name, args = {}, id = name) => JSON.parse(await bridge.call(id, name, args));
  return { ...electron, seen, window, bridge, call, quit, home: join(userData, 'workbench') };
}

const heard = (subscribe) => {
  const listener = vi.fn();
  subscribe(listener);
  return listener.mock.calls;
};

describe('the window', () => {
  it('is isolated and sandboxed, and fits a small screen', async () => {
    const { options } = (await launch()).window;
    expect(options.webPreferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
    expect(options.minWidth).toBeLessThanOrEqual(1024);
    expect(options.minHeight).toBeLessThanOrEqual(700);
    expect(existsSync(options.icon)).toBe(true);
  });

  it('gets its page under the policy, and no other file', async () => {
    const { seen, window } = await launch();
    const page = await seen.fetch(window.webContents.mainFrame.url);
    expect(await page.text()).toContain('<title>Sidewall');
    expect(page.headers.get('content-security-policy')).toMatch(/^default-src 'none'/);
    expect(seen.schemes).toMatchObject([{ scheme: 'sidewall', privileges: { standard: true, secure: true } }]);
    for (const url of ['sidewall://app/..%2fjobs/worker.js', 'sidewall://app/../jobs/worker.js', 'sidewall://other/'])
      expect((await seen.fetch(url)).status, url).toBe(404);
  });

  it('denies navigation, new windows and permissions', async () => {
    const { seen, window } = await launch();
    expect(prevented(window.webContents, 'will-navigate')).toBe(true);
    expect(prevented(window.webContents, 'will-frame-navigate')).toBe(true);
    expect(window.webContents.openWindow({ url: 'about:blank' })).toEqual({ action: 'deny' });
    expect(heard((grant) => seen.requestPermission(window.webContents, 'media', grant))).toEqual([[false]]);
    expect(seen.checkPermission(window.webContents, 'media')).toBe(false);
  });

  it('offers to reopen after its page has crashed, and holds files until the new page listens', async () => {
    const { app, bridge, dialog, window } = await launch();
    const before = heard(bridge.onOpen);
    dialog.showMessageBox = async () => ({ response: 0 });
    const reloaded = new Promise((resolve) => (window.reload = resolve));
    window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
    await reloaded;
    prevented(app, 'open-file', '/a.swlib');
    expect(before).toEqual([]);
    expect(heard(bridge.onOpen)).toEqual([[['/a.swlib']]]);
  });
});

describe('messages', () => {
  it('are refused on every channel from another window, frame or address', async () => {
    const { seen, window } = await launch();
    const { webContents: sender } = window;
    const frame = { ...sender.mainFrame };
    const refuseAll = (event) => {
      for (const handler of seen.handlers.values()) expect(() => handler(event)).toThrow("not Sidewall's page");
    };
    expect(seen.handlers.size).toBeGreaterThan(0);
    refuseAll({ sender: { mainFrame: frame }, senderFrame: frame });
    refuseAll({ sender, senderFrame: frame });
    refuseAll({ sender, senderFrame: null });
    sender.mainFrame.url = 'sidewall://app.example/';
    refuseAll({ sender, senderFrame: sender.mainFrame });
  });

  it('are refused with the wrong arguments', async () => {
    const { bridge } = await launch();
    await expect(bridge.call(1, 'session', {})).rejects.toThrow('expected string');
    await expect(bridge.pick({ title: 'Open', mode: 'disk' })).rejects.toThrow('mode');
  });

  it('carry a call, its progress and its failure', async () => {
    const { bridge, call, home } = await launch(['--demo']);
    const { library } = (await call('session')).result;
    expect(library).toBe(join(home, 'demo.swlib'));
    const progress = heard(bridge.onProgress);
    expect(await call('analyse', { library }, 'seven')).toHaveProperty('result.cells');
    expect(progress[0]).toEqual(['seven', { stage: expect.any(String), done: 0, total: expect.any(Number) }]);
    expect((await call('nothing')).failure.kind).toBe('input');
  });

  it('cancel a call', async () => {
    const { bridge, call } = await launch(['--demo']);
    bridge.onProgress((id) => bridge.cancel(id));
    const answer = await call('run', { library: 'demo.swlib', cells: ['AOI22_X1'], method: 'joint', engine: 'milp' });
    expect(answer.failure.kind).toBe('cancelled');
  });

  it('set the theme and the document, and find a dropped file', async () => {
    const { bridge, nativeTheme, seen, window } = await launch([], { platform: 'darwin' });
    bridge.setTheme('dark');
    bridge.setDocument('/a.swlib');
    expect([nativeTheme.themeSource, seen.recent, window.file]).toEqual(['dark', ['/a.swlib'], '/a.swlib']);
    expect(bridge.pathOf({ name: 'a.lef' })).toBe('/dropped/a.lef');
  });

  it('open native dialogs', async () => {
    const { bridge, dialog, window } = await launch();
    dialog.showOpenDialog = vi.fn(async () => ({ canceled: false, filePaths: ['/a.lef', '/b.lef'] }));
    expect(await bridge.pick({ title: 'Import', mode: 'files', extensions: ['lef'] })).toEqual(['/a.lef', '/b.lef']);
    expect(dialog.showOpenDialog).toHaveBeenCalledWith(window, {
      title: 'Import',
      defaultPath: '/home',
      properties: ['openFile', 'multiSelections'],
      filters: [expect.objectContaining({ extensions: ['lef'] }), expect.objectContaining({ extensions: ['*'] })],
    });
    for (const canceled of [true, false]) {
      dialog.showSaveDialog = async () => ({ canceled, filePath: '' });
      expect(await bridge.pick({ title: 'Save', mode: 'save' })).toEqual([]);
    }
  });

  it('start a dialog beside the last file, or the open library', async () => {
    const { bridge, dialog } = await launch();
    dialog.showSaveDialog = async (_, { defaultPath }) => ({ canceled: false, filePath: defaultPath });
    const save = (defaultPath) => bridge.pick({ title: 'Save', mode: 'save', defaultPath });
    expect([await save('/work/a.svg'), await save('b.svg')]).toEqual([['/work/a.svg'], ['/work/b.svg']]);
    bridge.setDocument('/cells/a.swlib');
    expect(await save('c.svg')).toEqual(['/cells/c.svg']);
  });
});

describe('menus', () => {
  const menus = (canUndo) => [
    { label: 'File', groups: [[{ id: 'recent', label: 'R&D.swlib', enabled: true }], []] },
    { label: 'Edit', groups: [[{ id: 'undo', label: 'Undo', keys: 'Ctrl+Z', enabled: canUndo }]] },
    { label: 'View', groups: [[{ id: 'in', label: 'Zoom in', keys: 'Ctrl++', enabled: true, checked: false }]] },
    { label: 'Help', groups: [[{ id: 'keys', label: 'Keys', enabled: true }]] },
  ];
  const names = (items) => items.map(({ role, label, type }) => role ?? label ?? type);

  it("show the page's items and keys beside the standard ones", async () => {
    const { bridge, seen } = await launch();
    bridge.setMenus(menus(false));
    const [file, edit, view] = seen.menu.map(({ submenu }) => submenu);
    expect(names(seen.menu)).toEqual(['File', 'Edit', 'View', 'Help']);
    expect(names(file)).toEqual(['R&&D.swlib', 'separator', 'quit']);
    expect(names(edit)).toEqual(['Undo', 'separator', 'cut', 'copy', 'paste']);
    expect(edit[0]).toMatchObject({ accelerator: 'CmdOrCtrl+Z', registerAccelerator: false, enabled: false });
    expect(view[0]).toMatchObject({ accelerator: 'CmdOrCtrl+Plus', type: 'checkbox', checked: false });
    const commands = heard(bridge.onCommand);
    file[0].click({}, undefined, {});
    expect(commands).toEqual([['recent']]);
  });

  it('on macOS, give a key to the text field and never again to the page', async () => {
    const { bridge, seen, window } = await launch([], { platform: 'darwin' });
    const commands = heard(bridge.onCommand);
    window.webContents.undo = vi.fn();
    bridge.setMenus(menus(true));
    expect(names(seen.menu)).toEqual(['appMenu', 'File', 'Edit', 'View', 'windowMenu', 'Help']);
    for (const menu of [2, 3]) seen.menu[menu].submenu[0].click({}, undefined, { triggeredByAccelerator: true });
    expect(commands).toEqual([]);
    expect(window.webContents.undo).toHaveBeenCalledOnce();
    expect(names(seen.menu[2].submenu)).not.toContain('undo');
    bridge.setMenus(menus(false));
    expect(seen.menu[2].submenu).toContainEqual({ role: 'undo', visible: false });
  });
});

describe('starting and quitting', () => {
  it("tells the application's folder and Chromium's flags from its own arguments", () => {
    const argv = ['electron', '--inspect=0', '.', '--no-sandbox', 'a.swlib', 'a.def', '--port', '0', '--lef', 't', 'c'];
    expect(readCommandLine(argv, false)).toEqual({
      start: { library: resolve('a.swlib'), lef: [resolve('t'), resolve('c')] },
      files: [resolve('a.def')],
    });
  });

  it("takes a file manager's URL for its file", () => {
    expect(readCommandLine(['sidewall', 'file:///my%20cells/a.swlib'], true).start.library).toBe('/my cells/a.swlib');
  });

  it("gives Windows the installer's id", async () => {
    const { seen } = await launch([], { platform: 'win32' });
    expect(readFileSync('electron-builder.yml', 'utf8')).toContain(`appId: ${seen.appId}\n`);
  });

  it('takes a failed load for a fault only if the window is open and alive', async () => {
    const failing = (change) => ({
      whileLoading: (window) => {
        change(window);
        throw new Error('ERR_FAILED');
      },
    });
    await launch(
      [],
      failing((window) => (window.isDestroyed = () => true)),
    );
    await launch(
      [],
      failing((window) => (window.webContents.isCrashed = () => true)),
    );
    await expect(
      launch(
        [],
        failing(() => {}),
      ),
    ).rejects.toThrow('ERR_FAILED');
  });

  it('holds back every request to quit until the library is closed, and lets another launch in', async () => {
    const { app, call, seen } = await launch(['--demo']);
    await call('session');
    expect([prevented(app, 'will-quit'), prevented(app, 'will-quit'), seen.hasLock]).toEqual([true, true, false]);
    expect(await app.exited).toBe(0);
  });

  it('opens the library that the command line names, and closes it on quitting', async () => {
    const first = await launch(['--demo']);
    const { library } = (await first.call('session')).result;
    expect(await first.quit()).toBe(0);
    expect((await first.call('session')).failure.kind).toBe('cancelled');
    expect(readdirSync(first.home).filter((name) => name.startsWith('demo'))).toEqual(['demo.swlib']);
    expect((await (await launch([library])).call('session')).result.library).toBe(library);
  });

  it('says why a library does not open, and goes on to the start screen', async () => {
    const { call, seen } = await launch([join(scratch(), 'absent.swlib')]);
    expect((await call('session')).result).not.toHaveProperty('library');
    expect(seen.errors).toEqual([expect.stringContaining('absent.swlib')]);
  });

  it('holds files until the page listens', async () => {
    const { app, bridge, window } = await launch(['a.lef'], {
      beforeReady: (app) => expect(prevented(app, 'open-file', '/b.swlib')).toBe(true),
    });
    const opened = heard(bridge.onOpen);
    app.emit('second-instance', {}, [], '/', { files: ['/c.swlib'], flags: { kinds: {}, rules: 'mol' } });
    app.emit('second-instance', {}, [], '/', null);
    expect(opened).toEqual([[[resolve('a.lef'), '/b.swlib']], [['/c.swlib'], { kinds: {}, rules: 'mol' }]]);
    expect(window.focused).toBe(true);
  });

  it('hands over its rules and its layer map, whatever their names', async () => {
    async function handover(...flags) {
      const { electron, seen } = standIn({ isFirst: false });
      await runDesktop(electron, { argv: ['sidewall', '--lef', 'a.lef', ...flags], platform: 'linux' });
      return seen.handover;
    }
    const [lef, deck, map] = ['a.lef', 'deck.txt', 'layers.txt'].map((name) => resolve(name));
    expect(await handover('--rules', 'deck.txt', '--layer-map', 'layers.txt')).toEqual({
      files: [lef, deck, map],
      flags: { kinds: { [lef]: 'lef', [deck]: 'rules', [map]: 'layerMap' } },
    });
    expect(await handover('--rules', 'ASAP7')).toMatchObject({ files: [lef], flags: { rules: 'asap7' } });
  });

  it('hands its files to the instance that already runs', async () => {
    const { electron, seen } = standIn({ isFirst: false });
    await runDesktop(electron, { argv: ['sidewall', 'a.swlib', '--def', 'b.def'], platform: 'linux' });
    expect(await electron.app.exited).toBe(0);
    expect(seen).toMatchObject({ windows: [], handover: { files: [resolve('a.swlib'), resolve('b.def')] } });
  });
});
