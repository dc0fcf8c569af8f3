import { openDB } from 'idb';
import { describe, expect, test, vi } from 'vitest';
import { memoryLibrary, openLibrary } from './library.ts';
import { limits } from './limits.ts';

const freshName = () => `library-test-${crypto.randomUUID()}`;

describe.each([
  ['in IndexedDB', () => openLibrary(freshName())],
  ['in memory', memoryLibrary],
])('a library %s', (_, newLibrary) => {
  test('lists the newest first, and gives back each file', async () => {
    const library = newLibrary();
    const ids = await Promise.all(['a', 'bb', 'ccc'].map((name) => library.add(new File([name], name), { name })));
    expect((await library.list()).map(({ name, size }) => name + size)).toEqual(['ccc3', 'bb2', 'a1']);
    expect(await (await library.file(ids[1])).text()).toBe('bb');
  });

  test('renames and removes, and says so to listeners', async () => {
    const library = newLibrary();
    const listener = vi.fn();
    const stop = library.onChange(listener);
    const id = await library.add(new Blob(['x']), { name: 'old', commands: 4 });
    await library.rename(id, 'new');
    expect(await library.list()).toMatchObject([{ id, name: 'new', commands: 4 }]);
    await library.remove(id);
    expect(await library.list()).toEqual([]);
    await expect(library.file(id)).rejects.toThrow(/no longer in the list/);
    await expect(library.rename(id, 'ghost')).rejects.toThrow(/no longer in the list/);
    await expect.poll(() => listener.mock.calls.length).toBe(3);
    stop();
  });
});

test('a database of version 1, as it is on users’ disks, opens', async () => {
  const name = freshName();
  const entry = { id: 'k3-9z-1', name: 'Old', url: 'https://a.test/', commands: 7, draws: 2, addedAt: 1e12, size: 3 };
  const database = await openDB(name, 1, {
    upgrade(fresh) {
      void fresh.createObjectStore('captures', { keyPath: 'id' }).add(entry);
      void fresh.createObjectStore('files').add(new Blob(['zip']), entry.id);
    },
  });
  database.close();
  const library = openLibrary(name);
  expect(await library.list()).toEqual([entry]);
  expect(await (await library.file(entry.id)).text()).toBe('zip');
});

test('a change reaches a second connection, as in another tab', async () => {
  const name = freshName();
  const other = openLibrary(name);
  const heard = Promise.withResolvers<void>();
  const stop = other.onChange(heard.resolve);
  await openLibrary(name).add(new Blob(['x']), { name: 'shared' });
  await heard.promise;
  stop();
  expect(await other.list()).toMatchObject([{ name: 'shared' }]);
});

test('an add that fails half way stores nothing', async () => {
  const name = freshName();
  const library = openLibrary(name);
  await expect(library.add(new Blob(['x']), { name: (() => 'cannot be cloned') as never })).rejects.toThrow();
  const database = await openDB(name);
  expect([await database.count('files'), await database.count('captures')]).toEqual([0, 0]);
  database.close();
});

test('a full list refuses one more with the limit named, and takes it after a deletion', async () => {
  const name = freshName();
  const library = openLibrary(name);
  await library.list();
  const database = await openDB(name);
  const { store, done } = database.transaction('captures', 'readwrite');
  for (let id = 1; id < limits.storedCaptures; id++) void store.add({ id: `${id}`, name: 'old', addedAt: id, size: 0 });
  await done;
  database.close();

  const add = (name: string) => library.add(new Blob(['x']), { name });
  const [last, refused] = await Promise.allSettled([add('last'), add('refused')]);
  expect(last.status).toBe('fulfilled');
  expect(refused.reason.message).toMatch(/"refused".*limit on stored captures, which is 1,000/);
  expect(await library.list()).toHaveLength(limits.storedCaptures);
  await library.remove('1');
  await add('again');
  expect((await library.list())[0].name).toBe('again');
});

test('an open library lets a newer version upgrade, and then says what happened', async () => {
  const name = freshName();
  const library = openLibrary(name);
  await library.list();
  (await openDB(name, 1000)).close();
  await expect(library.list()).rejects.toThrow(/newer Framelens/);
});
