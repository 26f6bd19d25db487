import { useEffect, useState } from 'preact/hooks';
import { refreshRepositories } from '../api/repositories.js';
import { token } from '../api/request.js';
import { isEmpty, refreshFacts, rights } from '../api/store-facts.js';
import { useRequest } from '../components/use-request.js';

/**
 * Reads the store's facts, and gives the error if that fails. A user who is told of an empty store or an absent server
 * mends that in a terminal, so they are read again when the window gets the focus back.
 */
export function useFacts(): unknown {
  const [round, setRound] = useState(0);
  useEffect(() => {
    const readAgain = () => {
      if (isEmpty.peek() || !rights.peek()) setRound((before) => before + 1);
    };
    addEventListener('focus', readAgain);
    return () => removeEventListener('focus', readAgain);
  }, []);
  const facts = useRequest(refreshFacts, [round]);
  // By themselves, so that there is a way on from a repository that does not open.
  const others = useRequest(refreshRepositories, [round, token.value]);
  return facts.error ?? others.error;
}
