import { Pencil, Plus, X } from 'lucide-preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { IconButton } from '../../components/icon-button.js';
import { activate, activeTab, addTab, changeTab, closeTab, type Tab, tabs } from './state/tabs.js';
import './tab-bar.css';

export function TabBar() {
  const list = useRef<HTMLUListElement>(null);
  const activeId = activeTab.value?.id;
  const activeButton = () => list.current?.querySelector<HTMLElement>('[aria-current]');
  // A control that removes itself would leave the keyboard nowhere.
  const keepFocus = () => requestAnimationFrame(() => activeButton()?.focus());
  useLayoutEffect(() => {
    activeButton()?.parentElement?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [activeId]);

  return (
    <div class="tab-bar">
      <ul aria-label="Tabs" ref={list}>
        {tabs.value.map((tab) => (
          <TabItem key={tab.id} tab={tab} isActive={tab.id === activeId} keepFocus={keepFocus} />
        ))}
      </ul>
      <IconButton label="New tab" Icon={Plus} onClick={() => addTab()} />
    </div>
  );
}

function TabItem({ tab, isActive, keepFocus }: { tab: Tab; isActive: boolean; keepFocus: () => void }) {
  const [isRenaming, setRenaming] = useState(false);
  const rename = (name: string) => {
    if (name.trim() !== '') changeTab(tab, { name: name.trim() });
    setRenaming(false);
  };
  const close = () => {
    closeTab(tab);
    keepFocus();
  };

  if (isRenaming) {
    return (
      <li>
        <NameField name={tab.name} onDone={rename} keepFocus={keepFocus} />
      </li>
    );
  }
  return (
    <li>
      <button
        type="button"
        class="tab-bar-name"
        title={tab.name}
        aria-current={isActive || undefined}
        onClick={() => activate(tab)}
        onDblClick={() => setRenaming(true)}
      >
        {tab.name}
      </button>
      {isActive && <IconButton label={`Rename ${tab.name}`} Icon={Pencil} onClick={() => setRenaming(true)} />}
      <IconButton label={`Close ${tab.name}`} Icon={X} onClick={close} />
    </li>
  );
}

function NameField({
  name,
  onDone,
  keepFocus,
}: {
  name: string;
  onDone: (name: string) => void;
  keepFocus: () => void;
}) {
  const field = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    field.current?.focus();
    field.current?.select();
  }, []);
  return (
    <input
      ref={field}
      aria-label="Name of the tab"
      defaultValue={name}
      onBlur={({ currentTarget }) => onDone(currentTarget.value)}
      onKeyDown={({ key, isComposing, currentTarget }) => {
        if (isComposing || (key !== 'Enter' && key !== 'Escape')) return;
        if (key === 'Escape') currentTarget.value = name;
        currentTarget.blur();
        keepFocus();
      }}
    />
  );
}
