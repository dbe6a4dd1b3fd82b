import { Fragment, type ReactNode } from "react";
import type { Schema } from "@/lib/api/openapi/types";
import { Prose } from "./prose";

export interface Field {
  name: string;
  required: boolean;
  description?: string;
  schema: Schema;
}

const choices = (schema: Schema): Schema[] =>
  (schema.anyOf ?? schema.oneOf)?.flatMap(choices) ?? [schema];

function range({ minimum, maximum, maxLength }: Schema): string {
  const count = (value: number): string => value.toLocaleString("en-US");
  if (maxLength !== undefined) return `, up to ${count(maxLength)} characters`;
  if (minimum === undefined) return "";
  return maximum === undefined
    ? `, from ${count(minimum)}`
    : `, ${count(minimum)} to ${count(maximum)}`;
}

/** "integer, 1 to 100", "array of Payment", "card or mobile_money". */
function TypeName({ schema }: { schema: Schema }): ReactNode {
  const { $ref, items, type = "anything", format } = schema;
  const options = choices(schema);
  if (options.length > 1) {
    const distinct = options.filter(
      (option, at) => !option.type || option.type !== options[at - 1]?.type,
    );
    return distinct.map((option, position) => (
      <Fragment key={position}>
        {position > 0 && " or "}
        <TypeName schema={option} />
      </Fragment>
    ));
  }
  if ($ref) {
    const name = $ref.split("/").at(-1);
    return (
      <a className="link" href={`#shape-${name}`}>
        {name}
      </a>
    );
  }
  if (items)
    return (
      <>
        array of <TypeName schema={items as Schema} />
      </>
    );
  const values = schema.enum ?? (schema.const === undefined ? null : [schema.const]);
  if (values) return <Prose text={values.map((value) => `\`${String(value)}\``).join(" | ")} />;
  return format ?? [type].flat().join(" or ") + range(schema);
}

/** The fields of an object, of an array's items, or of any object among several choices. */
function fieldsOf(schema: Schema): Field[] {
  const objects = choices(schema)
    .flatMap((option) => choices((option.items as Schema | undefined) ?? option))
    .filter(({ properties }) => properties);
  const names = new Set(objects.flatMap(({ properties = {} }) => Object.keys(properties)));
  return [...names].map((name) => {
    const forms = objects.flatMap(({ properties }) =>
      properties?.[name] ? [properties[name] as Schema] : [],
    );
    const words = forms.flatMap((form) => form.enum ?? form.const ?? []);
    const field: Schema = forms.length > 1 && words.length > 0 ? { enum: words } : (forms[0] ?? {});
    const required = objects.every((object) => object.required?.includes(name));
    return { name, required, description: field.description, schema: field };
  });
}

export function Fields({ fields }: { fields: Field[] }): ReactNode {
  return (
    <ul className="divide-y divide-line text-sm">
      {fields.map(({ name, required, description, schema }) => {
        const inner = fieldsOf(schema);
        return (
          <li key={name} className="py-2">
            <code className="mr-2 font-semibold">{name}</code>{" "}
            <span className="text-muted">
              <TypeName schema={schema} />
              {!required && " · optional"}
            </span>
            {description && (
              <p className="mt-0.5">
                <Prose text={description} />
              </p>
            )}
            {inner.length > 0 && (
              <div className="mt-1 border-l border-line pl-3">
                <Fields fields={inner} />
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}

export function Shape({ schema }: { schema: Schema }): ReactNode {
  const fields = fieldsOf(schema);
  if (fields.length > 0) return <Fields fields={fields} />;
  return (
    <p className="py-2 text-sm">
      <TypeName schema={schema} />
    </p>
  );
}
