let overlay: HTMLElement | undefined;

/** Covers the page with these errors, or with none uncovers it. */
export function showErrors(errors: string[]): void {
  overlay?.remove();
  if (errors.length === 0) return;
  overlay = element(
    'div',
    'position:fixed;inset:0;z-index:2147483647;overflow:auto;padding:8vh 8vw;background:#101820e6;color:#e8edf2;direction:ltr;font:14px/1.5 ui-monospace,monospace',
  );
  overlay.id = 'quayside-errors';
  overlay.role = 'alert';
  for (const error of errors) {
    const [title = '', ...details] = error.split('\n');
    const card = element(
      'pre',
      'margin:0 0 16px;padding:16px 20px;border-left:4px solid #ff7b72;background:#1c2630;color:inherit;font:inherit;white-space:pre-wrap',
    );
    card.append(element('strong', 'color:#ff9e96', `${title}\n`), details.join('\n'));
    overlay.append(card);
  }
  document.documentElement.append(overlay);
}

function element(tag: string, style: string, text = ''): HTMLElement {
  const made = document.createElement(tag);
  made.style.cssText = style;
  made.textContent = text;
  return made;
}
