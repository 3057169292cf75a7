/** Rejects with a message for the listener. */
export async function post(path: string, body: object): Promise<Response> {
  const response = await fetch(path, { method: 'POST', body: JSON.stringify(body) }).catch(() => {
    throw new Error('The server does not answer. Your earlier answers are saved; try again once it is back.');
  });
  if (!response.ok) throw new Error(((await response.json()) as { error: string }).error);
  return response;
}
