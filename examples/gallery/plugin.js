import {listExamples} from './list-examples.js';

const escape = text => text.replace(/[&<>"]/g, letter => `&#${letter.charCodeAt(0)};`);

const card = ({path, title, description}) => `
  <li>
    <h2><a href="../${escape(path)}">${escape(title || path)}</a></h2>
    <p>${escape(description)}</p>
    <code>examples/${escape(path || 'demo/')}</code>
  </li>`;

/** Fills the gallery from the examples' own pages, each time that it is served. */
export const gallery = () => ({
  name: 'gallery',
  transformIndexHtml: html =>
    html.replace('<!-- every example -->', () => listExamples().map(card).join('')),
  configureServer(server) {
    const {printUrls} = server;
    server.printUrls = () => {
      printUrls();
      const [url] = server.resolvedUrls.local;
      if (url) server.config.logger.info(`  ➜  Gallery: ${url}gallery/`);
    };
  }
});
