import type { JSX } from 'preact';

interface Props {
  readonly label: string;
  readonly options: readonly string[];
  readonly value: string;
  onChange(value: string, index: number): void;
}

/** A drop-down list. A value that is not an option, as from an edited URL, is shown disabled. */
export function Select({ label, options, value, onChange }: Props): JSX.Element {
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ currentTarget }) =>
        onChange(currentTarget.value, options.indexOf(currentTarget.value))
      }
    >
      {options.map((option) => (
        <option key={option} value={option}>
          {option}
        </option>
      ))}
      {!options.includes(value) && (
        <option value={value} disabled>
          {value || 'choose…'}
        </option>
      )}
    </select>
  );
}
