/** The tag of a component: `x/todoList` gives `x-todo-list`. */
export function tagNameOf(specifier: string): string {
  const words =
    specifier
      .replace(/(?<=\/.+)[A-Z]/g, '-$&')
      .toLowerCase()
      .match(/[a-z\d_]+/g) ?? [];
  return (words.length > 1 && /^[a-z]/.test(words[0] ?? '') ? words : ['x', ...words]).join('-');
}
