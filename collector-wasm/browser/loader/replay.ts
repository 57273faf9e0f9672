/** Each function notes a submit that must wait, and returns the function that makes it. */

export type Form = HTMLFormElement;

/** The page's handlers have not seen the event, and will see the new one. */
export function replayEvent(form: Form, event: SubmitEvent): () => void {
  const submitter = event.submitter as HTMLButtonElement | null;
  return () => {
    // Pages disable the button just after a click, which would drop its name and value.
    const disabled = submitter?.disabled;
    if (disabled) submitter.disabled = false;
    whileConnected(form, () => {
      const button = submitter?.form === form ? submitter : undefined;
      // Safari 15 has no requestSubmit.
      const methods: Partial<Form> = HTMLFormElement.prototype;
      if (methods.requestSubmit) methods.requestSubmit.call(form, button);
      else if (button) button.click();
      else methods.submit?.call(form);
    });
    if (disabled) submitter.disabled = true;
  };
}

/**
 * Once `form.submit()` returns, pages reset the form, disable it, change its address or remove it.
 * So what is sent is a copy, as it was at the call.
 */
export function replayCall(
  form: Form,
  tokenName: string,
  submit: (form: Form) => unknown,
): () => void {
  const copy = Element.prototype.cloneNode.call(form) as Form;
  const entries = new FormData(form);
  // Its token was made too early, and the copy gets its own.
  entries.delete(tokenName);
  copy.addEventListener("formdata", ({ formData }) => {
    for (const [name, value] of entries) formData.append(name, value);
  });
  return () => {
    whileConnected(copy, () => submit(copy));
  };
}

/** A form outside the document cannot be sent. */
function whileConnected(form: Form, send: () => unknown): void {
  const removed = !form.isConnected;
  if (removed) document.body.append(form);
  send();
  if (removed) Element.prototype.remove.call(form);
}
