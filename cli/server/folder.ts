import sirv from 'sirv';
import { refuse, type Handler } from './loopback.ts';

/** Serves a file from the first of the folders that has it. Hidden files, such as .env and .git, are left out. */
export function folderHandler(...folders: string[]): Handler {
  const servers = folders.map((folder) => sirv(folder, { dev: true }));
  return (request, response) => {
    const path = decodeURIComponent(request.url!.replace(/\?.*/s, ''));
    // sirv's own decoding leaves out # ? & + and the like, so it is handed the path already parsed.
    Object.assign(request, { _parsedUrl: { raw: request.url, pathname: path.replaceAll('%', '%25') } });
    const tryFrom = (index: number): void => {
      if (index === servers.length) refuse(response, 404, 'There is no such file.');
      else servers[index](request, response, () => tryFrom(index + 1));
    };
    tryFrom(/[\\/]\./.test(path) ? servers.length : 0);
  };
}
