import type { RefObject } from 'preact';
import { useEffect, useState } from 'preact/hooks';

/** Whether any of an element can be seen; undefined until the browser has looked. */
export function useInView(element: RefObject<Element | null>): boolean | undefined {
  const [inView, setInView] = useState<boolean | undefined>(undefined);
  useEffect(() => {
    const observer = new IntersectionObserver((entries) => setInView(entries.at(-1)?.isIntersecting));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return inView;
}
