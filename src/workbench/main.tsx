import { render } from 'preact';
import './styles/tokens.css';
import './styles/base.css';
import './styles/controls.css';
import { App } from './shell/app.js';

const container = document.getElementById('app');
if (container) render(<App />, container);
