// The script of the notebook and of its guides.
import { all } from '../../browser/dom.js';
import { mountLiveFigure } from './live-figure.js';
import { mountNotebook } from './notebook.js';

all(document, '.notebook').forEach(mountNotebook);
all(document, '.live').forEach(mountLiveFigure);
