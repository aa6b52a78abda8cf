import { invalidOutputPath } from '../diagnostics/app-messages.ts';
import { urlOf } from '../files/paths.ts';
import type { AppBuild } from './app-build.ts';
import { checkExternals } from './external-checks.ts';
import type { Content } from '../output/write.ts';
import { type HashedFile, isSameContent, measured } from './output-files.ts';
import type { Page } from './pages.ts';

/** Lets the services add and change files and pages. They may supply an external, so that is checked afterwards. */
export async function finalize(pages: Page[], build: AppBuild): Promise<void> {
  const shown = pages.map(({ path, route, pivot, html, addedMarkup }) => ({
    path,
    route,
    pivot,
    html,
    addedMarkup,
  }));
  build.report.add(...(await build.container.finalize(build.output.files, shown)));
  for (const [index, page] of pages.entries()) page.html = shown[index]?.html ?? page.html;
  rehashChanged(pages, build);
  for (const page of pages) build.report.add(...checkExternals(page, build.container.config.format));
}

/** A hashed file that a service has changed gets a new name and integrity, so that no name ever has two contents. */
function rehashChanged(pages: Page[], { container, output, report }: AppBuild): void {
  const { basePath } = container.config.server;
  // Renaming adds to the map.
  for (const file of Array.from(output.hashed.values())) {
    const content = output.files.get(file.path);
    if (content !== undefined && isSameContent(content, file.content)) continue;
    if (content !== undefined && file.isPinned) {
      keepIntegrity(file, content, pages);
      continue;
    }
    const users = pages.filter((page) => page.files.some((used) => used.file === file));
    if (content === undefined || users.length === 0) {
      report.add(
        invalidOutputPath(file.path, 'a service removed or changed it, but other files name it by its hash'),
      );
      continue;
    }
    output.files.delete(file.path);
    const renamed = output.addHashed(file.stem, file.extension, content);
    output.hashed.delete(file.path);
    for (const script of output.scripts) if (script.file === file) script.file = renamed;
    for (const page of users) {
      page.html = page.html
        .replaceAll(urlOf(basePath, file.path), () => urlOf(basePath, renamed.path))
        .replaceAll(file.integrity, renamed.integrity);
      page.files = page.files.map((used) => (used.file === file ? { ...used, file: renamed } : used));
    }
  }
}

/** Gives a file new content under the same name, and tells the pages. */
export function keepIntegrity(file: HashedFile, content: Content, pages: Page[]): void {
  const { integrity } = file;
  Object.assign(file, measured(content));
  for (const page of pages.filter(({ files }) => files.some((used) => used.file === file)))
    page.html = page.html.replaceAll(integrity, file.integrity);
}
