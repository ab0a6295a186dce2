import { mount } from 'svelte';
import App from './App.svelte';
import { keepFocus } from './app/focus.ts';
import { VIEWS } from './views/index.ts';
import './theme.css';
import './controls.css';

keepFocus();
mount(App, { target: document.body, props: { views: VIEWS } });
