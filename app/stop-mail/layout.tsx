export { QueryProvider as default } from "@/components/query-provider";
