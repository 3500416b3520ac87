const KEY = 'gimlet:tab';

function nameOfTab(): string {
  const fresh = `${Date.now()}-${Math.random().toString(36).slice(2)}`;
  try {
    sessionStorage[KEY] ??= fresh;
    return sessionStorage[KEY];
  } catch {
    return fresh;
  }
}

/** It outlasts a reload. Later tabs sort after earlier ones. */
export const TAB = nameOfTab();
