import { type RefObject, useEffect } from "react";

const PLACES = "li, section";

function placesAround(element: Element): HTMLElement[] {
  const place = element.closest<HTMLElement>(PLACES);
  return place?.parentElement ? [place, ...placesAround(place.parentElement)] : [];
}

/**
 * A button that has done its work often goes away, which sends the keyboard back to the top of the
 * page. This moves the focus to the row or card that held the button, or else to the first card.
 */
export function useFocusNearby(area: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    const root = area.current;
    if (!root) return;
    let last: { element: Element; places: HTMLElement[] } | null = null;

    function note({ target }: FocusEvent): void {
      if (!(target instanceof Element) || target.closest("dialog")) return;
      last = { element: target, places: placesAround(target) };
    }
    const observer = new MutationObserver(() => {
      if (!last || last.element.isConnected || document.activeElement !== document.body) return;
      const place = last.places.find((one) => one.isConnected) ?? root.querySelector("section");
      if (!place) return;
      place.tabIndex = -1;
      place.focus({ preventScroll: true });
    });
    root.addEventListener("focusin", note);
    observer.observe(root, { childList: true, subtree: true });
    return () => {
      root.removeEventListener("focusin", note);
      observer.disconnect();
    };
  }, [area]);
}
