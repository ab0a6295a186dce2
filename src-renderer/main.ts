import { mount } from 'svelte';
import App from './App.svelte';
import { VIEWS } from './views/index.ts';
import './theme.css';
import './controls.css';

mount(App, { target: document.body, props: { views: VIEWS } });
