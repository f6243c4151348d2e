import { splitWords } from "../resources/words.ts";

// These lists keep a value from being sent, or a check silent. None of them proves a fault.

const anyWord = (words: string): ((name: string) => boolean) => {
  const pattern = new RegExp(`^(${words.trim().split(/\s+/).join("|")})$`);
  return (name) => splitWords(name).some((word) => pattern.test(word));
};

/** A flag or a state with such a name may keep an item from being removed. */
export const mayLockItem = anyWord(`(un)?locked lock protect(ed|ion)? immutable readonly frozen
  freeze hold retain(ed)? retention permanent sealed final(ized|ised)? builtin system managed
  undeletable deleted`);

/** Which values such a field takes, and what they let the item do, depends on the item's life. */
export const namesState = anyWord(`status state stage phase step lifecycle workflow archived
  closed published draft active enabled disabled suspended hidden visible visibility approved
  private public paused`);

/** Such a field says what the other fields mean. */
export const namesKind = anyWord(
  "type kind mode method provider strategy action operator op protocol algorithm engine driver",
);

export const namesSecret = (name: string): boolean =>
  hasSecretWord(name) ||
  /(api|access|private|signing|licen[cs]e)[-_]?key|card[-_]?number/i.test(name);

const hasSecretWord = anyWord(`password passwd passcode passphrase secrets? tokens? credentials? pin
  otp cvc cvv ssn iban apikey hash salt signature`);

/** A server may set such a field by itself, whatever it is sent. */
export const namesStamp = anyWord(`version revision rev etag generation sequence seq serial
  created updated modified edited changed timestamp position order index rank sort history`);

/** Such an input may keep the answer from coming. */
export const namesWait = anyWord("watch follow stream(ing)? wait timeout delay sleep poll(ing)?");

/** One of a pair of inputs that bound each other. */
export const namesEndOfRange = anyWord("min(imum)? max(imum)? start end from to low(er)? upper");

/** A description that says that a value is not always taken as it is. */
export const STATES_CONDITION =
  /\b(ignored|only|if|when|unless|requires?|depends?|deprecated|immutable|cannot|can't|read.?only|not (be )?(used|stored|returned|changed|supported)|never|truncated|computed|generated|derived|unused)\b/i;

/** A refusal of a member of an `enum` that may be about when the member is due. */
export const BLAMES_MOMENT =
  /\b(cannot|can't|first|before|after|until|only|initial\w*|new|start\w*|begin\w*|needs?|creat\w+)\b/i;

/** A refusal that gives another reason than the value itself. */
export const BLAMES_CIRCUMSTANCE =
  /\b(already|exists?|taken|duplicate|unique|conflict\w*|state|transition\w*|yet|requires?|when|unless|without|together|combination|quota|plan|permission|licen[cs]e|enabled|disabled|configured|available|stock|found)\b/i;

/** Such an item may own itself, and so be missing from the list of the one who made it. */
export const namesPrincipal = anyWord("account user tenant");
