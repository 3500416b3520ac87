import { answerWith } from '../../db/threads.ts';
import { render } from './markdown-parser.ts';

answerWith(render);
