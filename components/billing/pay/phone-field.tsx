import { type ReactNode, useEffect, useRef, useState } from "react";
import { Field } from "@/components/ui/field";
import { formatPhone, readMpesaNumber } from "@/lib/pricing/mpesa";

interface PhoneFieldProps {
  value: string;
  onChange(value: string): void;
  /** The payer has pressed Pay, so even an unfinished number is a mistake. */
  submitted: boolean;
  /** Takes the focus, with the number selected for typing over. */
  correcting?: boolean;
}

const NATIONAL_DIGITS = 9;

export function PhoneField(props: PhoneFieldProps): ReactNode {
  const { value, onChange, submitted, correcting } = props;
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!correcting) return;
    input.current?.focus();
    input.current?.select();
  }, [correcting]);
  const [left, setLeft] = useState(false);
  const number = readMpesaNumber(value);
  const digits = value.replace(/\D/g, "").replace(/^(00)?(254)?0?/, "");
  const finished = submitted || digits.length >= NATIONAL_DIGITS || (left && value !== "");
  return (
    <Field
      label="M-Pesa number"
      ref={input}
      name="phone"
      type="tel"
      autoComplete="tel"
      placeholder="0712 345 678"
      value={value}
      onChange={(event) => onChange(event.target.value)}
      onFocus={() => setLeft(false)}
      onBlur={() => setLeft(true)}
      error={!number.ok && finished ? number.problem : undefined}
      hint={number.ok ? `Prompts go to ${formatPhone(number.phone)}.` : "A Safaricom number."}
    />
  );
}

/** The number that was typed. If it cannot be used, its field gets the focus instead. */
export function takePhone(form: HTMLFormElement, typed: string): string | null {
  const number = readMpesaNumber(typed);
  if (number.ok) return number.phone;
  form.querySelector<HTMLElement>("[name=phone]")?.focus();
  return null;
}
