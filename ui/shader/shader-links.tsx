import type { VNode } from 'preact';
import type { Link as ProgramLink } from '../../gl/state/types.ts';
import { Fact } from '../parts/facts.tsx';
import { Link, Metadata } from '../session/links.tsx';
import { objectName } from '../../analysis/names.ts';
import { useSession } from '../session/session.ts';
import { stageOf } from './programs.ts';

/** Rows for `Facts` that lead to a program's sources. */
export function ShaderLinks({ program, link }: { program: number; link: ProgramLink }): VNode {
  const { capture } = useSession();
  return (
    <>
      {link.shaders
        .toSorted((a, b) => b.type - a.type)
        .map(({ object, type }) => {
          const to = { tab: 'shaders', program, stage: stageOf(type) };
          return (
            <Fact name={<Link to={to}>{to.stage} shader source</Link>}>
              <Link to={to}>{objectName(capture, object)}</Link>
              <Metadata id={object} />
            </Fact>
          );
        })}
      {(!link.linked || link.infoLog.trim() !== '') && (
        <Fact name={link.linked ? 'link log' : 'failed to link'}>
          <pre>{link.infoLog}</pre>
        </Fact>
      )}
    </>
  );
}
