import { defineExtension } from 'gimlet-api';
import { echoes } from './echoes.js';
import { formats } from './formats.js';
import { forms } from './forms.js';
import { greetings } from './greetings.js';

export default defineExtension({
  name: 'tutorial',
  routes: [...greetings, ...echoes, ...formats, ...forms],
});
