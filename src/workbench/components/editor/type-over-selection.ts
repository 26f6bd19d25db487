import { EditorView } from '@codemirror/view';

/** Left to itself, Chromium gives the new text the old one's colour by a style attribute, which the policy forbids. */
export const typeOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data, isComposing }, view) {
    const { from, to } = view.state.selection.main;
    if (inputType !== 'insertText' || data === null || isComposing || from === to) return false;
    const insert = () =>
      view.state.update(view.state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
    // Such as the one that puts brackets around the selection.
    const isHandled = view.state.facet(EditorView.inputHandler).some((handle) => handle(view, from, to, data, insert));
    if (!isHandled) view.dispatch(insert());
    return true;
  },
});
