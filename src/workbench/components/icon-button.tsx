import type { LucideIcon } from 'lucide-preact';

interface IconButtonProps {
  readonly label: string;
  readonly Icon: LucideIcon;
  readonly disabled?: boolean;
  readonly onClick: () => void;
}

export function IconButton({ label, Icon, disabled, onClick }: IconButtonProps) {
  return (
    <button type="button" class="quiet icon" aria-label={label} title={label} disabled={disabled} onClick={onClick}>
      <Icon />
    </button>
  );
}
