import type { ReactNode } from "react";
import { Logo } from "@/components/shell/logo";
import { Card } from "@/components/ui/card";
import type { Document } from "@/lib/api/openapi/types";
import { Entry, OperationEntry } from "./entry";
import { Prose } from "./prose";
import { Shape } from "./shape";

const anchor = (title: string): string => title.toLowerCase().replaceAll(" ", "-");

function Section({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div id={anchor(title)} className="scroll-mt-4">
      <Card title={title} className="pb-1 sm:pb-3">
        {children}
      </Card>
    </div>
  );
}

function Introduction({ document }: { document: Document }): ReactNode {
  const example = [
    `curl ${document.servers[0]?.url}/v1/billing/subscription \\`,
    '  -H "Authorization: Bearer $TOKEN" \\',
    '  -H "X-Organization-Id: $ORGANIZATION"',
  ];
  return (
    <div className="space-y-3">
      {document.info.description.split("\n\n").map((text) => (
        <p key={text}>
          <Prose text={text} />
        </p>
      ))}
      <pre className="rounded-card p-4 text-sm wrap-anywhere whitespace-pre-wrap on-night">
        {example.join("\n")}
      </pre>
      <p>
        <a className="link" href="/tokens">
          Create a token
        </a>
        , or generate a client from{" "}
        <a className="link" href="/openapi.json">
          openapi.json
        </a>
        .
      </p>
    </div>
  );
}

function Contents({ titles }: { titles: string[] }): ReactNode {
  return (
    <nav aria-label="Contents" className="lg:sticky lg:top-6 lg:self-start">
      <ul className="flex flex-wrap gap-x-4 text-sm lg:flex-col">
        {titles.map((title) => (
          <li key={title}>
            <a className="link inline-block py-1.5" href={`#${anchor(title)}`}>
              {title}
            </a>
          </li>
        ))}
      </ul>
    </nav>
  );
}

/** An OpenAPI document as one page that needs no script. */
export function Reference({ document }: { document: Document }): ReactNode {
  const { tags, paths, webhooks, components } = document;
  const operations = Object.entries({ ...paths, ...webhooks }).flatMap(([path, item]) =>
    Object.entries(item).map(([verb, operation]) => ({ path, verb, operation })),
  );
  const errors = Object.entries(components.responses).filter(([name]) => name.startsWith("Error"));
  return (
    <main className="mx-auto w-full max-w-5xl px-4 py-6">
      <Logo />
      <h1 className="my-6 text-2xl font-semibold tracking-tight">API reference</h1>
      <div className="grid gap-6 lg:grid-cols-[11rem_1fr]">
        <Contents titles={[...tags.map(({ name }) => name), "Errors", "Shapes"]} />
        <div className="min-w-0 space-y-6">
          <Introduction document={document} />
          {tags.map(({ name }) => (
            <Section key={name} title={name}>
              {operations
                .filter(({ operation }) => operation.tags.includes(name))
                .map((each) => (
                  <OperationEntry key={each.operation.operationId} {...each} />
                ))}
            </Section>
          ))}
          <Section title="Errors">
            <dl className="text-sm">
              {errors.map(([name, { description }]) => (
                <div key={name} className="flex gap-4 border-t border-line py-3">
                  <dt className="font-semibold">{name.replace("Error", "")}</dt>
                  <dd className="min-w-0">
                    <Prose text={description} />
                  </dd>
                </div>
              ))}
            </dl>
          </Section>
          <Section title="Shapes">
            {Object.entries(components.schemas).map(([name, schema]) => (
              <Entry
                key={name}
                id={`shape-${name}`}
                title={<code className="text-sm font-semibold">{name}</code>}
              >
                <Shape schema={schema} />
              </Entry>
            ))}
          </Section>
        </div>
      </div>
    </main>
  );
}
