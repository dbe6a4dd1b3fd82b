import { Fragment, type ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { Tone } from "@/components/ui/tone";
import type { Content, Operation } from "@/lib/api/openapi/types";
import { Prose } from "./prose";
import { Fields, Shape } from "./shape";

const VERB_TONES: Record<string, Tone> = { get: "info", post: "good", delete: "bad" };

/** A row that opens. A link to `id` opens it too. */
export function Entry(props: { id: string; title: ReactNode; children: ReactNode }): ReactNode {
  return (
    <details className="border-t border-line">
      <summary className="relative list-none py-3 pr-6 after:absolute after:top-3 after:right-1 after:text-muted after:content-['+'] in-open:after:content-['−']">
        {props.title}
      </summary>
      <div id={props.id} className="scroll-mt-20 space-y-4 pb-5">
        {props.children}
      </div>
    </details>
  );
}

function Part({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <h3 className="text-xs font-semibold tracking-wide text-muted uppercase">{title}</h3>
      {children}
    </div>
  );
}

function Body({ content = {} }: { content?: Content }): ReactNode {
  return Object.entries(content).map(([mediaType, { schema }]) =>
    mediaType === "application/json" ? (
      <Shape key={mediaType} schema={schema} />
    ) : (
      <p key={mediaType} className="py-2 text-sm">
        <code>{mediaType}</code>
      </p>
    ),
  );
}

export function OperationEntry(props: {
  verb: string;
  path: string;
  operation: Operation;
}): ReactNode {
  const { verb, path, operation } = props;
  const { operationId, summary, description, parameters, requestBody, responses } = operation;
  const replies = Object.entries(responses);
  const errors = replies.filter(([, reply]) => "$ref" in reply).map(([status]) => status);
  const title = (
    <>
      <span className="flex items-baseline gap-2">
        <Badge tone={VERB_TONES[verb] ?? "warn"}>{verb.toUpperCase()}</Badge>
        <code className="min-w-0 text-sm font-semibold">
          {path.split(/(?=\/)/).map((segment, position) => (
            <Fragment key={position}>
              <wbr />
              {segment}
            </Fragment>
          ))}
        </code>
      </span>
      <span className="mt-1 block text-sm text-muted">{summary}</span>
    </>
  );
  return (
    <Entry id={operationId} title={title}>
      {description && (
        <p className="text-sm">
          <Prose text={description} />
        </p>
      )}
      {(["path", "query", "header"] as const).map((place) => {
        const fields = parameters.filter((parameter) => parameter.in === place);
        return (
          fields.length > 0 && (
            <Part key={place} title={place}>
              <Fields fields={fields} />
            </Part>
          )
        );
      })}
      {requestBody && (
        <Part title="Body">
          <Body content={requestBody.content} />
        </Part>
      )}
      {replies.map(
        ([status, reply]) =>
          !("$ref" in reply) && (
            <Part key={status} title={`Reply ${status}`}>
              {reply.content ? (
                <Body content={reply.content} />
              ) : (
                <p className="py-2 text-sm">{reply.description}</p>
              )}
            </Part>
          ),
      )}
      {errors.length > 0 && (
        <p className="text-sm text-muted">
          <a className="link" href="#errors">
            Errors
          </a>
          : {errors.join(", ")}
        </p>
      )}
    </Entry>
  );
}
